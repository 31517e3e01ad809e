viewc_test(views viewc_runtime)
