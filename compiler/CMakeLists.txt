# Every folder is part of the library, except those that build a target of their own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(jit|cli|library|mpi)/")
add_library(viewc_compiler STATIC ${sources})
target_include_directories(viewc_compiler PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api/include>)
target_link_libraries(viewc_compiler PUBLIC viewc_runtime fmt::fmt PRIVATE ${CMAKE_DL_LIBS})
# Of fmt only the headers are used; see support/format.cpp.
target_link_options(viewc_compiler INTERFACE LINKER:--as-needed)
set_source_files_properties(support/format.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part IN LISTS parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
