viewc_test(core viewc_runtime)
