# Built only on request, by the scripts that need it.
find_library(GECODE_KERNEL gecodekernel)
if(GECODE_KERNEL)
  add_executable(gecode_models gecode_models.cpp)
  target_link_libraries(gecode_models PRIVATE gecodesearch gecodeint gecodekernel gecodesupport)
  set_target_properties(gecode_models PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
endif()

add_executable(subproblem_times subproblem_times.cpp)
target_link_libraries(subproblem_times PRIVATE viewc_compiler)
set_target_properties(subproblem_times PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
