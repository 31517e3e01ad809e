viewc_test(search viewc_runtime)
