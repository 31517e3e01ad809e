# A project of its own, as a user of viewc would write it:
#   cmake -S examples -B build-examples -DCMAKE_PREFIX_PATH=WHERE_VIEWC_IS_INSTALLED
# or, to have CMake fetch and build viewc:
#   cmake -S examples -B build-examples -DVIEWC_GIT_URL=URL
cmake_minimum_required(VERSION 3.25)
project(viewc_examples LANGUAGES C CXX)

if(VIEWC_GIT_URL)
  set(VIEWC_GIT_TAG main CACHE STRING "The branch, tag or commit of viewc")
  include(FetchContent)
  FetchContent_Declare(viewc GIT_REPOSITORY ${VIEWC_GIT_URL} GIT_TAG ${VIEWC_GIT_TAG})
  FetchContent_MakeAvailable(viewc)
else()
  find_package(viewc 0.1 REQUIRED)
endif()

add_executable(operators operators.cpp)
target_link_libraries(operators PRIVATE viewc::viewc)

add_executable(solve_many solve_many.cpp)
target_link_libraries(solve_many PRIVATE viewc::viewc)

add_executable(from_c from_c.c)
target_link_libraries(from_c PRIVATE viewc::viewc)

add_executable(box box.cpp)
target_link_libraries(box PRIVATE viewc::runtime)
