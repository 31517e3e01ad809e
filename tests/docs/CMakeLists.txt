viewc_python_test(docs)
