#include <array>
#include <atomic>
#include <chrono>
#include <stdexcept>

#include "tests/runtime/search/puzzle.hpp"
#include "tests/support/catch.hpp"

namespace viewc::testing {
namespace {

using namespace std::chrono_literals;

/// The order in which one variable's values are tried.
Values value_order(const Values& domain, ValueChoice choice) {
  const Puzzle puzzle{.domains = {domain},
                      .strategy = {{{{0}, VariableChoice::input_order, choice}}}};
  Values order;
  for (const Values& solution : solve(puzzle).solutions) order.push_back(solution[0]);
  return order;
}

/// The variable that is branched on first, which is the last to change.
VarId first_variable(Puzzle puzzle, VariableChoice choice) {
  puzzle.strategy.phases = {phase_of_all(puzzle.size())};
  puzzle.strategy.phases[0].select = choice;
  Problem problem = puzzle.problem();
  std::optional<VarId> first;
  problem.make_space = [&] {
    auto space = puzzle.make_space();
    space->between_nodes = [&first, &puzzle, &store = *space] {
      for (VarId var = 0; var < puzzle.size() && !first; ++var) {
        if (store.fixed(var)) first = var;
      }
    };
    return space;
  };
  search(problem, {.node_limit = 3});
  return first.value();
}

/// Variables without constraints, of which the first is the objective.
Problem open_problem(Index variables, Range range, Goal goal = Goal::satisfy) {
  Problem problem{.model_variables = variables, .goal = goal};
  problem.make_space = [=] {
    auto space = std::make_shared<Space>();
    for (VarId var = 0; var < variables; ++var) space->new_variable(range.lo, range.hi);
    return space;
  };
  problem.distinguishing = phase_of_all(variables).variables;
  return problem;
}

/// Its first propagation would take 2^62 steps.
Problem endless_propagation() {
  Problem problem = open_problem(1, {0, max_value});
  problem.make_space = [make = problem.make_space] {
    auto space = make();
    const auto creep = [](void*, Store& store) {
      return store.set_min(0, store.min(0) + 1) ? Status::ok : Status::failed;
    };
    space->subscribe(space->add_task(creep, nullptr, Cost::constant), 0, on_min);
    return space;
  };
  return problem;
}

TEST_CASE("any strategy finds what brute force finds, on any number of threads") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Puzzle puzzle = mixed_puzzle(seed);
    const Referee referee(puzzle);
    for (const unsigned threads : {1, 2, 8}) {
      SearchOptions options{.seed = seed, .free_search = seed % 7 == 0, .threads = threads};
      options.deterministic = seed % 3 == 0;
      CAPTURE(seed, threads);
      REQUIRE(referee.fault(solve(puzzle, options)) == "");
      if (puzzle.goal != Goal::satisfy) continue;

      options.solution_limit = 1 + seed % 5;
      REQUIRE(solve(puzzle, options).solutions.size() ==
              std::min<std::size_t>(options.solution_limit, referee.count()));

      options.solution_limit = no_limit;
      options.count_only = true;
      const Outcome counted = solve(puzzle, options);
      REQUIRE(counted.solutions.empty());
      REQUIRE(counted.result.statistics.solutions == referee.count());
    }
  }
}

TEST_CASE("long free optimisations, which search neighbourhoods, end at the optimum") {
  Puzzle puzzle = weighted_queens(11, 2);
  puzzle.strategy = {.phases = {phase_of_all(11)}};
  const std::optional<Int> optimum = solve(puzzle).result.objective;
  for (const unsigned threads : {1, 2}) {
    const SearchResult result = solve(puzzle, {.free_search = true, .threads = threads}).result;
    CHECK(result.end == SearchEnd::exhausted);
    CHECK(result.objective == optimum);
    CHECK(result.statistics.failures > 3000);
  }
}

TEST_CASE("input order with the least value first lists solutions in lexicographic order") {
  const Puzzle puzzle = queens(7);
  const Outcome outcome = solve(puzzle);
  CHECK(outcome.solutions == puzzle.brute_force());
  const SearchStatistics& counts = outcome.result.statistics;
  CHECK(counts.nodes == 2 * (counts.failures + counts.solutions) - 1);
}

TEST_CASE("value choices") {
  const auto scale = GENERATE(Int{1}, Int{1} << 58);
  const auto scaled = [scale](Values values) {
    for (Int& value : values) value *= scale;
    return values;
  };
  const auto order = [&](ValueChoice choice) {
    return value_order(scaled({-3, 0, 1, 4, 9}), choice);
  };
  for (const auto choice :
       {ValueChoice::min, ValueChoice::split, ValueChoice::interval, ValueChoice::outdomain_max}) {
    CHECK(order(choice) == scaled({-3, 0, 1, 4, 9}));
  }
  for (const auto choice :
       {ValueChoice::max, ValueChoice::reverse_split, ValueChoice::outdomain_min}) {
    CHECK(order(choice) == scaled({9, 4, 1, 0, -3}));
  }
  CHECK(order(ValueChoice::median) == scaled({1, 0, 4, -3, 9}));
  CHECK(order(ValueChoice::outdomain_median) == scaled({9, -3, 4, 0, 1}));
  CHECK(order(ValueChoice::middle) == scaled({4, 1, 0, -3, 9}));
}

TEST_CASE("variable choices") {
  const auto anything = [](Int, Int) { return true; };
  const Puzzle puzzle{
      .domains = {{1, 2, 3}, {1, 2}, {1, 2, 3, 4}, {0, 1, 2}, {1, 2, 9}, {1, 7, 8}, {2, 3}},
      .rules = {{6, 0, anything}, {4, 3, anything}, {4, 5, anything}}};
  CHECK(first_variable(puzzle, VariableChoice::input_order) == 0);
  CHECK(first_variable(puzzle, VariableChoice::first_fail) == 1);
  CHECK(first_variable(puzzle, VariableChoice::anti_first_fail) == 2);
  CHECK(first_variable(puzzle, VariableChoice::smallest) == 3);
  CHECK(first_variable(puzzle, VariableChoice::largest) == 4);
  CHECK(first_variable(puzzle, VariableChoice::occurrence) == 4);
  CHECK(first_variable(puzzle, VariableChoice::dom_w_deg) == 4);
  CHECK(first_variable(puzzle, VariableChoice::max_regret) == 5);
  CHECK(first_variable(puzzle, VariableChoice::most_constrained) == 6);
}

TEST_CASE("a warm start that is a solution comes first") {
  Puzzle puzzle = queens(8);
  const Values wanted = puzzle.brute_force()[40];
  for (VarId var = 0; var < 8; ++var) puzzle.strategy.warm_start.push_back({var, wanted[var]});
  for (const bool free : {false, true}) {
    const Outcome outcome = solve(puzzle, {.solution_limit = 1, .free_search = free});
    CHECK(outcome.solutions == std::vector<Values>{wanted});
    CHECK(outcome.result.statistics.failures == 0);
  }
}

TEST_CASE("a seed repeats its run, as do several threads when deterministic") {
  const auto threads = GENERATE(1U, 3U);
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Puzzle puzzle = weighted_queens(8, seed);
    const SearchOptions options{
        .seed = seed, .free_search = seed < 3, .threads = threads, .deterministic = true};
    const Outcome first = solve(puzzle, options);
    const Outcome second = solve(puzzle, options);
    CHECK(first.solutions == second.solutions);
    CHECK(first.bounds == second.bounds);
    CHECK(first.result.statistics.nodes == second.result.statistics.nodes);
  }
}

TEST_CASE("another seed gives another run") {
  Puzzle puzzle = queens(7);
  puzzle.strategy.phases[0].value = ValueChoice::random;
  CHECK(solve(puzzle, {.seed = 1}).solutions != solve(puzzle, {.seed = 2}).solutions);
}

TEST_CASE("free search crosses a huge objective range in few solutions") {
  for (const Goal goal : {Goal::minimize, Goal::maximize}) {
    Problem problem = open_problem(1, {-max_value, max_value}, goal);
    problem.strategy.warm_start = {{0, 0}};
    const SearchResult result = search(problem, {.solution_limit = 200});
    CHECK(result.end == SearchEnd::exhausted);
    CHECK(result.objective == (goal == Goal::minimize ? -max_value : max_value));
  }
}

TEST_CASE("free search starts with the values that suit the objective") {
  const Puzzle puzzle{.domains = std::vector<Values>(6, {-2, 0, 1, 5}),
                      .goal = Goal::maximize,
                      .weights = {3, -1, 4, -1, 5, 9}};
  CHECK(solve(puzzle).solutions == std::vector<Values>{{5, -2, 5, -2, 5, 5}});
}

TEST_CASE("a problem without variables has one solution") {
  CHECK(search(open_problem(0, {}), {}).statistics.solutions == 1);
}

TEST_CASE("every thread gets work") {
  const Puzzle puzzle = queens(9);
  Problem problem = puzzle.problem();
  std::array<std::shared_ptr<Space>, 4> spaces;
  std::atomic<std::size_t> made = 0;
  problem.make_space = [&] { return spaces[made++] = puzzle.make_space(); };
  CHECK(search(problem, {.threads = 4, .deterministic = true}).statistics.solutions == 352);
  for (const auto& space : spaces) CHECK(space->propagations() > 5000);
}

TEST_CASE("limits and failures stop every worker") {
  const auto threads = GENERATE(1U, 4U);
  SearchOptions options{.threads = threads, .deterministic = GENERATE(false, true)};
  const Problem endless = open_problem(60, {0, 1});

  SECTION("nodes") {
    options.node_limit = 1234;
    const SearchResult result = search(endless, options);
    CHECK(result.end == SearchEnd::node_limit);
    CHECK(result.statistics.nodes == 1234);
  }
  SECTION("time, also within a propagation") {
    for (const Problem& problem : {endless, endless_propagation()}) {
      options.deadline = std::chrono::steady_clock::now() + 5ms;
      CHECK(search(problem, options).end == SearchEnd::time_limit);
    }
  }
  SECTION("memory") {
    options.memory_limit = 1;
    CHECK(search(endless, options).end == SearchEnd::memory_limit);
  }
  SECTION("cancellation") {
    std::atomic<bool> cancel = false;
    options.cancel = &cancel;
    CHECK(search(endless, options, {.on_solution = [&](auto, Int) { cancel = true; }}).end ==
          SearchEnd::cancelled);
  }
  SECTION("an exception from a callback") {
    int calls = 0;
    const SearchCallbacks throwing{.on_solution = [&](auto, Int) {
      if (++calls == 500) throw std::range_error("enough");
    }};
    CHECK_THROWS_AS(search(endless, options, throwing), std::range_error);
    CHECK(calls == 500);
  }
  SECTION("an exception while the last space is made") {
    Problem problem = endless_propagation();
    std::atomic<unsigned> made = 0;
    problem.make_space = [&, make = problem.make_space] {
      return ++made == threads ? throw std::bad_alloc() : make();
    };
    CHECK_THROWS_AS(search(problem, options), std::bad_alloc);
  }
}

}  // namespace
}  // namespace viewc::testing
