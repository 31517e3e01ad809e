// Reads FlatZinc, as text or as JSON, in time and memory linear in its length.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/graph/model.hpp"
#include "compiler/support/interrupt.hpp"

namespace viewc::flatzinc {

struct ReadOptions {
  std::string file_name = "<input>";  ///< For messages.
  /// Replace each defined variable by its expression.
  bool fold = true;
};

struct Loaded {
  /// It has no declarations: solutions are shown through its outputs, which are expressions.
  ModelData model;
  std::uint64_t folded_variables = 0;
  /// Search annotations that were understood only in part, as whole messages.
  std::vector<std::string> warnings;
};

/// Whether UTF-8 text is FlatZinc, in either form, rather than a viewc JSON model. It goes by the
/// first item or by the top-level keys, and never throws: the matching reader reports faults.
bool is_flatzinc(std::string_view text);

/// Takes UTF-8 text in either form. Throws InputError with the line and column, or Interrupted.
Loaded read(std::string_view text, const ReadOptions& options = {}, Interrupt interrupt = {});

}  // namespace viewc::flatzinc
