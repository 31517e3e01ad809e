#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <fstream>
#include <iterator>

#include "tests/runtime/search/puzzle.hpp"
#include "tests/support/catch.hpp"

namespace viewc::testing {
namespace {

using Catch::Matchers::StartsWith;

/// A path for a checkpoint, with nothing there at first.
struct ScratchFile {
  std::string path = VIEWC_BINARY_DIR "/tests/checkpoint-" + std::to_string(getpid());

  ~ScratchFile() {
    std::remove(path.c_str());
    std::remove((path + ".partial").c_str());
  }
  std::string read() const {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  void write(const std::string& bytes) const { std::ofstream(path, std::ios::binary) << bytes; }
};

/// Why a search is refused.
std::string refusal(const Puzzle& puzzle, const CheckpointOptions& checkpoint) {
  try {
    solve(puzzle, {.checkpoint = checkpoint});
  } catch (const SearchError& error) {
    return error.what();
  }
  return "accepted";
}

TEST_CASE("a search stopped again and again, and resumed in other ways, stays exact") {
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    const Puzzle puzzle = mixed_puzzle(seed);
    const ScratchFile file;
    SearchRandom random(seed);
    Outcome outcome;
    for (int run = 0; run < 4; ++run) {
      SearchOptions options{.seed = random.next(),
                            .free_search = random.chance(0.3),
                            .threads = static_cast<unsigned>(1 + random.below(3)),
                            .deterministic = random.chance(0.5),
                            .checkpoint = {run < 3 ? file.path : "", run > 0 ? file.path : ""}};
      if (run < 3 && random.chance(0.5)) {
        options.node_limit = random.below(seed % 20 == 0 ? 600 : 30);
      } else if (run < 3) {
        options.solution_limit = outcome.result.statistics.solutions + 1 + random.below(8);
      }
      outcome.add_run(puzzle.problem(), options);
    }
    CAPTURE(seed);
    REQUIRE(Referee(puzzle).fault(outcome) == "");
  }
}

TEST_CASE("an enumeration killed at 20 random moments ends with the exact count") {
  const Puzzle puzzle = queens(10);
  const ScratchFile file;
  SearchOptions options{.count_only = true, .node_limit = 0, .checkpoint = {file.path}};
  solve(puzzle, options);
  options.checkpoint = {file.path, file.path, std::chrono::milliseconds(0)};
  const auto saved = [&] {
    return solve(puzzle, {.node_limit = 0, .checkpoint = {"", file.path}}).result.statistics;
  };

  SearchRandom random(1);
  for (int kills = 0; kills < 20; ++kills) {
    // The node limit leaves work for later runs however late the signal is.
    options.node_limit = 500;
    options.threads = 1 + kills % 3;
    const std::uint64_t moment = saved().nodes + 1 + random.below(300);
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
      solve(puzzle, options);
      for (;;) pause();
    }
    for (int waits = 0; waits < 10'000 && saved().nodes < moment; ++waits) usleep(1000);
    usleep(static_cast<useconds_t>(random.below(2000)));
    kill(child, SIGKILL);
    int status = 0;
    waitpid(child, &status, 0);
    REQUIRE((WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
  }
  CHECK(saved().solutions > 0);
  CHECK(saved().solutions < 724);
  const SearchResult last = solve(puzzle, {.checkpoint = {file.path, file.path}}).result;
  CHECK(last.end == SearchEnd::exhausted);
  CHECK(last.statistics.solutions == 724);
  CHECK(saved().solutions == 724);
}

// The samples were saved by the first release, and must never be made again.
TEST_CASE("checkpoints of format version 1 can be resumed") {
  const std::string samples = VIEWC_SOURCE_DIR "/tests/runtime/search/samples/";
  Puzzle puzzle = queens(8);
  const Outcome rest = solve(puzzle, {.checkpoint = {"", samples + "enumeration.v1", {}, 42}});
  CHECK(rest.solutions.size() == 92 - 30);
  CHECK(rest.result.statistics.solutions == 92);

  puzzle.goal = Goal::maximize;
  puzzle.weights = {3, -1, 4, -1, 5, -9, 2, 6};
  const Outcome best = solve(puzzle, {.checkpoint = {"", samples + "optimisation.v1", {}, 42}});
  CHECK(best.result.objective == solve(puzzle).result.objective);
  CHECK(best.result.statistics.solutions == best.solutions.size() + 1);
}

TEST_CASE("a checkpoint that cannot be trusted is refused with the cause") {
  const Puzzle puzzle = queens(6);
  const ScratchFile file;
  const CheckpointOptions resume{.resume_from = file.path};
  const std::string prefix = "cannot resume from " + file.path + ": ";
  CHECK(refusal(puzzle, resume) == prefix + "No such file or directory");

  solve(puzzle, {.node_limit = 30, .checkpoint = {file.path}});
  const std::string good = file.read();
  CHECK(refusal(puzzle, resume) == "accepted");
  const std::string mismatch = prefix + "it was saved for another model or other data";
  CHECK(refusal(queens(7), resume) == mismatch);
  CHECK(refusal(puzzle, {.resume_from = file.path, .fingerprint = 1}) == mismatch);

  for (std::size_t i = 0; i < good.size(); ++i) {
    std::string altered = good;
    altered[i] ^= 4;
    for (const std::string& bytes : {altered, good.substr(0, i)}) {
      file.write(bytes);
      CHECK(refusal(puzzle, resume).find("damaged") != std::string::npos);
    }
  }
  CHECK(refusal(puzzle, {.resume_from = VIEWC_SOURCE_DIR "/tests/runtime/search/samples/future.v2"})
            .ends_with("it has format version 2, and this viewc reads version 1"));
}

TEST_CASE("a checkpoint that cannot be saved is an error at the start") {
  const ScratchFile file;
  CHECK_THAT(refusal(queens(30), {file.path + "/missing"}), StartsWith("cannot save a checkpoint"));
  file.write("{\"variables\": {}}");
  CHECK(refusal(queens(30), {file.path}).ends_with("it exists and is not a checkpoint"));
  CHECK(file.read() == "{\"variables\": {}}");
}

}  // namespace
}  // namespace viewc::testing
