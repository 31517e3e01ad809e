viewc_test(plan viewc_compiler)
