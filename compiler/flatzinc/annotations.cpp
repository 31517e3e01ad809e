#include "compiler/flatzinc/annotations.hpp"

#include <algorithm>
#include <string>
#include <unordered_set>
#include <utility>

namespace viewc::flatzinc {
namespace {

constexpr std::pair<std::string_view, VariableChoice> annotated_variable_choices[] = {
    {"input_order", VariableChoice::input_order},
    {"first_fail", VariableChoice::first_fail},
    {"anti_first_fail", VariableChoice::anti_first_fail},
    {"smallest", VariableChoice::smallest},
    {"largest", VariableChoice::largest},
    {"occurrence", VariableChoice::occurrence},
    {"most_constrained", VariableChoice::most_constrained},
    {"max_regret", VariableChoice::max_regret},
    {"dom_w_deg", VariableChoice::dom_w_deg},
    {"impact", VariableChoice::impact},
    {"random_order", VariableChoice::random_order},
};

constexpr std::pair<std::string_view, ValueChoice> annotated_value_choices[] = {
    {"indomain_min", ValueChoice::min},
    {"indomain", ValueChoice::min},
    {"indomain_max", ValueChoice::max},
    {"indomain_median", ValueChoice::median},
    {"indomain_middle", ValueChoice::middle},
    {"indomain_random", ValueChoice::random},
    {"indomain_split", ValueChoice::split},
    {"indomain_reverse_split", ValueChoice::reverse_split},
    {"indomain_split_random", ValueChoice::split_random},
    {"indomain_interval", ValueChoice::interval},
    {"outdomain_min", ValueChoice::outdomain_min},
    {"outdomain_max", ValueChoice::outdomain_max},
    {"outdomain_median", ValueChoice::outdomain_median},
    {"outdomain_random", ValueChoice::outdomain_random},
};

constexpr std::pair<std::string_view, Restarts::Kind> annotated_restarts[] = {
    {"restart_none", Restarts::Kind::none},     {"restart_constant", Restarts::Kind::constant},
    {"restart_linear", Restarts::Kind::linear}, {"restart_geometric", Restarts::Kind::geometric},
    {"restart_luby", Restarts::Kind::luby},
};

class StrategyAnnotations {
 public:
  StrategyAnnotations(FlatModel& model, const Cursor& source)
      : model_(model), terms_(model.terms), strategy_(model.strategy), source_(source) {}

  void apply(const Annotation& call) {
    const std::string_view name = call.mention.name;
    if (name == "seq_search" || name == "warm_start_array") {
      require(call, call.parts.size() == 1, "an array of annotations");
      for (const Annotation& step : call.parts[0].parts) apply(step);
    } else if (name == "int_search" || name == "bool_search") {
      add_phase(call);
    } else if (name == "warm_start") {
      add_hints(call);
    } else if (name == "relax_and_reconstruct") {
      set_neighbourhood(call);
    } else if (const auto* restart = find(annotated_restarts, name)) {
      set_restarts(call, *restart);
    } else if (name.ends_with("_search") || name.starts_with("restart_")) {
      warn(call, "is ignored");
    }
  }

 private:
  template <class Value, std::size_t count>
  static const Value* find(const std::pair<std::string_view, Value> (&table)[count],
                           std::string_view name) {
    for (const auto& [known, value] : table) {
      if (known == name) return &value;
    }
    return nullptr;
  }

  /// An unknown choice becomes the table's first.
  template <class Table>
  auto choice(const Table& table, const Annotation& atom) {
    if (const auto* known = find(table, atom.mention.name)) return *known;
    warn(atom, "is replaced by " + std::string(table[0].first));
    return table[0].second;
  }

  void warn(const Annotation& unknown, const std::string& consequence) {
    constexpr std::size_t most_warnings = 10;
    const auto [name, position] = unknown.mention;
    if (model_.warnings.size() >= most_warnings || !warned_.insert(name).second) return;
    model_.warnings.push_back(source_.place(position) + ": the unknown annotation " + quoted(name) +
                              " " + consequence);
  }

  void require(const Annotation& call, bool condition, std::string_view wanted) const {
    if (condition) return;
    source_.fail(call.mention.position,
                 quoted(call.mention.name) + " takes " + std::string(wanted));
  }

  /// The constants and variables in a call's argument.
  std::vector<TermId> array_in(const Annotation& call, std::size_t place) const {
    const Annotation& array = call.parts[place];
    const bool is_named = array.term != no_term && terms_.op(array.term) == Op::list;
    std::vector<TermId> entries = is_named ? terms_.entries(array.term) : std::vector<TermId>();
    for (const Annotation& part : array.parts) entries.push_back(part.term);
    const bool holds_values = std::ranges::all_of(entries, [&](TermId term) {
      return term != no_term && (terms_.op(term) == Op::constant || is_variable(term));
    });
    require(call, (is_named || array.is_array) && holds_values,
            "an array of declared integers or Booleans as argument " + std::to_string(place + 1));
    return entries;
  }

  std::vector<TermId> variables_in(const Annotation& call) const {
    std::vector<TermId> entries = array_in(call, 0);
    std::erase_if(entries, [&](TermId term) { return !is_variable(term); });
    return entries;
  }

  bool is_variable(TermId term) const { return terms_.op(term) == Op::variable; }

  std::optional<Int> integer_in(const Annotation& part) const {
    if (part.term == no_term || terms_.op(part.term) != Op::constant) return std::nullopt;
    return terms_.value(part.term);
  }

  void add_phase(const Annotation& call) {
    require(call, call.parts.size() == 3 || call.parts.size() == 4,
            "variables, a variable choice and a value choice");
    std::vector<TermId> variables = variables_in(call);
    if (variables.empty()) return;
    strategy_.phases.push_back({std::move(variables),
                                choice(annotated_variable_choices, call.parts[1]),
                                choice(annotated_value_choices, call.parts[2])});
  }

  void add_hints(const Annotation& call) {
    require(call, call.parts.size() == 2, "variables and values");
    const std::vector<TermId> variables = array_in(call, 0), values = array_in(call, 1);
    for (std::size_t place = 0; place < std::min(variables.size(), values.size()); ++place) {
      require(call, !is_variable(values[place]), "constant values");
      if (!is_variable(variables[place])) continue;
      strategy_.warm_start.push_back({variables[place], terms_.value(values[place])});
    }
  }

  /// Gecode's library adds a third argument, a solution to start from.
  void set_neighbourhood(const Annotation& call) {
    const std::size_t count = call.parts.size();
    const Int percent = count == 2 || count == 3 ? integer_in(call.parts[1]).value_or(-1) : -1;
    require(call, Range{0, 100}.contains(percent), "variables and a percentage from 0 to 100");
    strategy_.neighbourhood = {variables_in(call), static_cast<int>(percent)};
    if (count == 3) add_hints({call.mention, {call.parts[0], call.parts[2]}});
  }

  void set_restarts(const Annotation& call, Restarts::Kind kind) {
    Restarts restarts{.kind = kind};
    if (kind == Restarts::Kind::geometric) {
      require(call, call.parts.size() == 2, "a base and a scale");
      const Annotation& base = call.parts[0];
      restarts.base = base.real.value_or(static_cast<double>(integer_in(base).value_or(0)));
      require(call, restarts.base >= 1, "a base of at least 1");
    } else if (kind != Restarts::Kind::none) {
      require(call, call.parts.size() == 1, "a scale");
    }
    if (kind != Restarts::Kind::none) {
      restarts.scale = integer_in(call.parts.back()).value_or(0);
      require(call, restarts.scale > 0, "a scale that is a positive integer");
    }
    strategy_.restarts = restarts;
  }

  FlatModel& model_;
  const Terms& terms_;
  BasicStrategy<TermId>& strategy_;
  const Cursor& source_;
  std::unordered_set<std::string_view> warned_;
};

}  // namespace

void require_shallow(const Cursor& source, std::size_t position, int depth) {
  if (depth <= max_annotation_depth) return;
  source.fail(position, "annotations nest more than " + std::to_string(max_annotation_depth) +
                            " deep, which is the limit");
}

void set_objective(FlatModel& model, const Cursor& source, Goal goal, TermId objective,
                   std::size_t position) {
  const Op op = model.terms.op(objective);
  if (op != Op::variable && op != Op::constant) {
    source.fail(position, "the objective must be an integer");
  }
  model.goal = goal;
  model.objective = objective;
}

void apply_search_annotation(FlatModel& model, const Cursor& source, const Annotation& annotation) {
  StrategyAnnotations(model, source).apply(annotation);
}

}  // namespace viewc::flatzinc
