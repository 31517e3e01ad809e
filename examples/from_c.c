/* Solves a JSON model through the C interface, and prints each event. */
#include <stdio.h>
#include <viewc/viewc.h>

static const char model[] =
    "{\"params\": {\"area\": null},"
    " \"variables\": {\"x\": \"1..area\", \"y\": \"1..area\"},"
    " \"constraints\": [\"x * y == area\", \"x <= y\"]}";

static int print_event(const char* event, void* stream) {
  return fprintf(stream, "%s\n", event) < 0; /* Anything but 0 stops the search. */
}

int main(void) {
  viewc_solver* solver = viewc_new(0);
  const viewc_status status =
      viewc_solve(solver, model, "{\"area\": 12}", "{\"all\": true}", print_event, stdout);
  if (status != VIEWC_OK) fprintf(stderr, "%s\n", viewc_answer(solver));
  viewc_free(solver);
  return status != VIEWC_OK;
}
