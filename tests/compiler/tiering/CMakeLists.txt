if(TARGET viewc_jit)
  viewc_test(tiering viewc_compiler)
  add_dependencies(test_tiering viewc_jit)
endif()
