// Compiles a JSON model once, and solves it for several sizes.
#include <chrono>
#include <iostream>
#include <viewc/viewc.hpp>

constexpr const char* golomb = R"json({
  "params": {"m": null},
  "variables": {"x": {"shape": ["m"], "domain": "0..m * m"}},
  "constraints": [
    "x[0] == 0",
    "all(x[i-1] < x[i] for i in 1..m-1)",
    "distinct(x[j] - x[i] for i in 0..m-1, j in i+1..m-1)"
  ],
  "minimize": "x[m-1]"
})json";

int main() try {
  viewc::Model model({golomb, "golomb"});
  viewc::Solver solver;
  viewc::SolveOptions options;
  options.engine = viewc::Engine::pviews;
  options.time_limit = std::chrono::seconds(60);

  for (int marks = 5; marks <= 7; ++marks) {
    model.set_param("m", marks);
    int improvements = 0;
    viewc::Callbacks callbacks;
    callbacks.on_solution = [&](const viewc::Solution&) { ++improvements; };
    const viewc::Result result = solver.solve(model, options, callbacks);
    std::cout << marks << " marks: length " << *result.objective << " after " << improvements
              << " improvements, on " << result.statistics.engine << '\n';
    model.warm_start(result.solution());
  }
} catch (const viewc::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
