cmake_minimum_required(VERSION 3.25)
project(viewc VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A constraint solver that compiles each model to machine code")

option(VIEWC_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(VIEWC_WARNINGS_AS_ERRORS "Fail the build on any warning" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers
                    $<$<BOOL:${VIEWC_WARNINGS_AS_ERRORS}>:-Werror>)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)

add_subdirectory(runtime)
add_subdirectory(compiler)
if(VIEWC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
