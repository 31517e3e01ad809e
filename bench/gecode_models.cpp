// The paper's Gecode-Vars and Gecode-Vars+Global models of the six problems in instances/.
//
//   gecode_models PROBLEM binary|global [PROPAGATIONS] < NUMBERS
//
// NUMBERS are the problem's params, with each list led by its length, and then a list that is the
// frontier: unless it is empty, only assignments that precede it are searched. With PROPAGATIONS
// the search stops after that many, and reports the frontier that it has reached.
#include <chrono>
#include <gecode/int.hh>
#include <gecode/search.hh>
#include <iostream>
#include <map>
#include <memory>
#include <string>

namespace {

using namespace Gecode;

int read_number() {
  int number = 0;
  std::cin >> number;
  return number;
}

class Model : public Space {
 public:
  Model(const std::string& problem, bool global_sums) : global_sums_(global_sums) {
    const std::map<std::string, void (Model::*)()> problems = {
        {"linear", &Model::linear_system},
        {"nonlinear", &Model::nonlinear_system},
        {"golfers", &Model::golfers},
        {"golomb", &Model::golomb},
        {"labs", &Model::labs},
        {"codes", &Model::codes}};
    (this->*problems.at(problem))();
    IntArgs frontier(read_number());
    for (int& value : frontier) value = read_number();
    if (frontier.size() > 0) rel(*this, x_.slice(0, 1, frontier.size()), IRT_LE, frontier);
  }

  Model(Model& other) : Space(other), minimizes(other.minimizes) {
    x_.update(*this, other.x_);
    if (minimizes) energy.update(*this, other.energy);
  }
  Space* copy() override { return new Model(*this); }

  void constrain(const Space& best) override {
    rel(*this, energy, IRT_LE, static_cast<const Model&>(best).energy.val());
  }

  void branch_in_order() { branch(*this, x_, INT_VAR_NONE(), INT_VAL_MIN()); }

  /// The same branching, which also keeps the place of its latest choice in `reached`.
  void branch_and_record(std::vector<int>& reached) {
    branch(*this, x_, INT_VAR_NONE(),
           INT_VAL([&](const Space& home, const IntVar& x, int position) {
             reached.clear();
             for (int i = 0; i <= position; ++i) {
               reached.push_back(static_cast<const Model&>(home).x_[i].min());
             }
             return x.min();
           }));
  }

  bool minimizes = false;
  IntVar energy;

 private:
  IntVar auxiliary() { return {*this, Int::Limits::min, Int::Limits::max}; }

  IntVar combination(int a, const IntVar& x, int b, const IntVar& y) {
    IntVar result = auxiliary();
    linear(*this, IntArgs({a, b, -1}), IntVarArgs({x, y, result}), IRT_EQ, 0);
    return result;
  }

  IntVar product(const IntVar& x, const IntVar& y) {
    IntVar result = auxiliary();
    mult(*this, x, y, result, IPL_BND);
    return result;
  }

  /// The terms of one linear constraint: all of them, or the last two links of a chain of sums.
  IntVarArgs summands(const IntVarArgs& terms) {
    if (global_sums_ || terms.size() < 3) return terms;
    IntVar chain = terms[0];
    for (int i = 1; i + 1 < terms.size(); ++i) chain = combination(1, chain, 1, terms[i]);
    return {chain, terms[terms.size() - 1]};
  }

  IntVar sum(const IntVarArgs& terms) {
    IntVar result = auxiliary();
    linear(*this, summands(terms), IRT_EQ, result);
    return result;
  }

  BoolVar comparison(const IntVar& x, IntRelType relation, const IntVar& y) {
    BoolVar holds(*this, 0, 1);
    rel(*this, x, relation, y, holds);
    return holds;
  }

  void limit_count(const BoolVarArgs& flags, IntRelType relation, int limit) {
    if (global_sums_) return linear(*this, flags, relation, limit);
    IntVarArgs terms(*this, flags.size(), 0, 1);
    for (int i = 0; i < flags.size(); ++i) channel(*this, flags[i], terms[i]);
    linear(*this, summands(terms), relation, limit);
  }

  template <class ReadTerm>
  void equations(ReadTerm read_term) {
    const int n = read_number();
    x_ = IntVarArray(*this, n, 1, read_number());
    std::vector<IntVarArgs> sides(read_number());
    for (IntVarArgs& terms : sides) {
      for (int left = read_number(); left > 0; --left) terms << read_term();
    }
    sides.resize(read_number());
    for (const IntVarArgs& terms : sides) linear(*this, summands(terms), IRT_EQ, read_number());
  }

  void linear_system() {
    equations([&] { return x_[read_number()]; });
  }

  void nonlinear_system() {
    equations([&] {
      int factors = read_number();
      IntVar term = x_[read_number()];
      while (--factors > 0) term = product(term, x_[read_number()]);
      return term;
    });
  }

  void golfers() {
    const int weeks = read_number(), groups = read_number(), size = read_number();
    const int players = groups * size;
    x_ = IntVarArray(*this, weeks * players, 0, players - 1);
    const auto group = [&](int g) { return x_.slice(g * size, 1, size); };
    for (int week = 0; week < weeks; ++week) {
      distinct(*this, x_.slice(week * players, 1, players), IPL_VAL);
      rel(*this, x_.slice(week * players, size, groups), IRT_LE);
    }
    rel(*this, x_.slice(1, players, weeks), IRT_LE);
    for (int g = 0; g < weeks * groups; ++g) {
      rel(*this, group(g), IRT_LE);
      for (int h = (g / groups + 1) * groups; h < weeks * groups; ++h) {
        BoolVarArgs meetings;
        for (const IntVar& a : group(g)) {
          for (const IntVar& b : group(h)) meetings << comparison(a, IRT_EQ, b);
        }
        limit_count(meetings, IRT_LQ, 1);
      }
    }
  }

  void golomb() {
    const int m = read_number(), length = read_number();
    x_ = IntVarArray(*this, m, 0, length);
    rel(*this, x_[0], IRT_EQ, 0);
    rel(*this, x_[m - 1], IRT_EQ, length);
    rel(*this, x_, IRT_LE);
    IntVarArgs gaps;
    for (int i = 0; i < m; ++i) {
      for (int j = i + 1; j < m; ++j) {
        gaps << combination(1, x_[j], -1, x_[i]);
        rel(*this, gaps[gaps.size() - 1], IRT_GQ, (j - i) * (j - i + 1) / 2);
      }
    }
    distinct(*this, gaps, IPL_BND);
    rel(*this, gaps[0], IRT_LE, gaps[gaps.size() - 1]);
  }

  void labs() {
    const int n = read_number();
    x_ = IntVarArray(*this, n, IntSet({-1, 1}));
    IntVarArgs squares(*this, n - 1, 0, n * n);
    for (int lag = 1; lag < n; ++lag) {
      IntVarArgs products;
      for (int j = 0; j + lag < n; ++j) products << product(x_[j], x_[j + lag]);
      sqr(*this, sum(products), squares[lag - 1], IPL_BND);
    }
    energy = sum(squares);
    minimizes = true;
  }

  IntVar lee_distance(const IntVar& a, const IntVar& b, int alphabet) {
    IntVar direct = auxiliary(), around = auxiliary(), nearer = auxiliary();
    abs(*this, combination(1, a, -1, b), direct, IPL_BND);
    linear(*this, IntVarArgs({direct, around}), IRT_EQ, alphabet);
    min(*this, direct, around, nearer, IPL_BND);
    return nearer;
  }

  void codes() {
    const int alphabet = read_number(), words = read_number(), length = read_number();
    const int distance = read_number();
    const bool lee = read_number() != 0;
    x_ = IntVarArray(*this, words * length, 0, alphabet - 1);
    const auto word = [&](int u) { return x_.slice(u * length, 1, length); };
    rel(*this, word(0), IRT_EQ, 0);
    for (int u = 0; u < words; ++u) {
      if (u > 0) rel(*this, word(u - 1), IRT_LE, word(u));
      for (int v = u + 1; v < words; ++v) {
        IntVarArgs distances;
        BoolVarArgs differences;
        for (int k = 0; k < length; ++k) {
          const IntVar a = x_[u * length + k], b = x_[v * length + k];
          if (lee) distances << lee_distance(a, b, alphabet);
          if (!lee) differences << comparison(a, IRT_NQ, b);
        }
        if (lee) linear(*this, summands(distances), IRT_GQ, distance);
        if (!lee) limit_count(differences, IRT_GQ, distance);
      }
    }
  }

  bool global_sums_ = true;
  IntVarArray x_;
};

class PropagationStop : public Search::Stop {
 public:
  explicit PropagationStop(unsigned long limit) : limit_(limit) {}
  bool stop(const Search::Statistics& statistics, const Search::Options&) override {
    return statistics.propagate > limit_;
  }

 private:
  unsigned long limit_;
};

/// Prints the result as JSON, under the names that viewc uses.
template <class Engine>
void solve(Model& model, const Search::Options& options, const std::vector<int>& reached) {
  const auto start = std::chrono::steady_clock::now();
  Engine engine(&model, options);
  std::unique_ptr<Model> best;
  while (Model* solution = engine.next()) {
    best.reset(solution);
    if (!model.minimizes) break;
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  const bool optimal = best && model.minimizes;
  const char* const status = optimal ? "optimal" : best ? "satisfiable" : "unsatisfiable";
  std::cout << R"({"status": ")" << (engine.stopped() ? "unknown" : status) << R"(", )";
  if (optimal) std::cout << R"("objective": )" << best->energy.val() << ", ";
  std::cout << R"("frontier": [)";
  for (std::size_t i = 0; engine.stopped() && i < reached.size(); ++i) {
    std::cout << (i > 0 ? ", " : "") << reached[i];
  }
  std::cout << R"(], "statistics": {"failures": )" << engine.statistics().fail
            << R"(, "solve_seconds": )" << elapsed.count() << "}}\n";
}

}  // namespace

int main(int count, char** arguments) {
  if (count < 3) {
    std::cerr << "usage: gecode_models PROBLEM binary|global [PROPAGATIONS] < NUMBERS\n";
    return 2;
  }
  std::cin.exceptions(std::ios::failbit);
  Model model(arguments[1], std::string(arguments[2]) == "global");
  std::vector<int> reached;
  PropagationStop stop(count > 3 ? std::stoul(arguments[3]) : 0);
  Search::Options options;
  if (count > 3) {
    options.stop = &stop;
    model.branch_and_record(reached);
  } else {
    model.branch_in_order();
  }
  model.minimizes ? solve<BAB<Model>>(model, options, reached)
                  : solve<DFS<Model>>(model, options, reached);
}
