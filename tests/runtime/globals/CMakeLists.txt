viewc_test(globals viewc_runtime)
