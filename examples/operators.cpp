// Builds a knapsack problem with operators, and solves it.
#include <iostream>
#include <viewc/viewc.hpp>

int main() {
  const viewc::Integers weights = {12, 7, 11, 8, 9};
  const viewc::Integers values = {24, 13, 23, 15, 16};

  viewc::Model model;
  const viewc::Exprs take = model.bool_vars("take", {5});
  model.add(viewc::weighted_sum(weights, take) <= 26, "capacity");
  model.add(viewc::implies(take[0], !take[1]));
  model.maximize(viewc::weighted_sum(values, take));

  const viewc::Result result = viewc::Solver().solve(model);
  std::cout << viewc::to_string(result.status) << ", value " << *result.objective << ", items";
  for (std::size_t item = 0; item < take.size(); ++item) {
    if (result.solution()[take[item]] != 0) std::cout << ' ' << item;
  }
  std::cout << '\n';
}
