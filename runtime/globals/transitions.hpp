// Two ways to move a set of an automaton's states across a set of symbols. Sets are bitsets in
// which state or symbol 1 is bit 0. Both classes offer:
//   advance(from, symbols, to)        sets `to` to the states that follow;
//   retreat(from, symbols, to, ...)   finds the states of `from`, and the symbols, that lead to
//   `to`.
#pragma once

#include <bit>

#include "runtime/globals/operand_tools.hpp"
#include "runtime/globals/regular.hpp"

namespace viewc::globals {

/// Calls `visit(state, symbol, target)`, counting from 0, for each transition that does not reject.
template <class Visit>
void for_each_transition(const Automaton& automaton, Visit visit) {
  for (Int state = 0; state < automaton.states; ++state) {
    for (Int symbol = 0; symbol < automaton.symbols; ++symbol) {
      const Int target = automaton.next[state * automaton.symbols + symbol];
      if (target >= 1 && target <= automaton.states) visit(state, symbol, target - 1);
    }
  }
}

/// For up to 64 states and symbols. All the transitions on one symbol that go the same distance
/// are one rotation, as in shift-and matching (Baeza-Yates and Gonnet 1992); a chain needs few.
class RotatedTransitions {
 public:
  explicit RotatedTransitions(const Automaton& automaton) {
    for_each_transition(automaton, [&](Int state, Int symbol, Int target) {
      const Move move{0, static_cast<int>(symbol), static_cast<int>((target - state) & 63)};
      auto same = std::ranges::find_if(moves_, [&](const Move& other) {
        return other.symbol == move.symbol && other.distance == move.distance;
      });
      if (same == moves_.end()) same = moves_.insert(same, move);
      same->states |= bit_at(state);
    });
  }

  std::size_t size() const { return moves_.size(); }
  static constexpr Index state_words() { return 1; }
  static constexpr Index symbol_words() { return 1; }

  void advance(const Mask* from, const Mask* symbols, Mask* to) const {
    Mask reached = 0;
    for (const Move& move : moves_) {
      reached |= std::rotl(*from & move.states & -(*symbols >> move.symbol & 1), move.distance);
    }
    *to = reached;
  }

  void retreat(const Mask* from, const Mask* symbols, const Mask* to, Mask* useful_states,
               Mask* useful_symbols) const {
    Mask states = 0;
    Mask used = 0;
    for (const Move& move : moves_) {
      const Mask origins =
          *from & move.states & -(*symbols >> move.symbol & 1) & std::rotr(*to, move.distance);
      states |= origins;
      used |= Mask{origins != 0} << move.symbol;
    }
    *useful_states = states;
    *useful_symbols = used;
  }

 private:
  struct Move {
    Mask states;
    int symbol;
    int distance;
  };

  std::vector<Move> moves_;
};

/// For any automaton. Each state lists its targets, each with a mask of the symbols that lead
/// there.
class ListedTransitions {
 public:
  explicit ListedTransitions(const Automaton& automaton)
      : state_words_(words_for(automaton.states)),
        symbol_words_(words_for(automaton.symbols)),
        starts_(automaton.states + 1) {
    std::vector<Index> latest(automaton.states);  // By target: one past its latest arc.
    for_each_transition(automaton, [&](Int state, Int symbol, Int target) {
      const auto word = static_cast<Index>(symbol / mask_bits);
      const std::size_t first_of_state = arcs_.size() - starts_[state + 1];
      if (latest[target] <= first_of_state || arcs_[latest[target] - 1].word != word) {
        arcs_.push_back({0, word, static_cast<Index>(target)});
        latest[target] = static_cast<Index>(arcs_.size());
        ++starts_[state + 1];
      }
      arcs_[latest[target] - 1].symbols |= bit_at(symbol);
    });
    for (std::size_t i = 1; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
  }

  Index state_words() const { return state_words_; }
  Index symbol_words() const { return symbol_words_; }

  void advance(const Mask* from, const Mask* symbols, Mask* to) const {
    std::fill_n(to, state_words_, 0);
    for (Index word = 0; word < state_words_; ++word) {
      for (const int bit : Bits{from[word]}) {
        for (const Arc& arc : arcs_of(word * mask_bits + bit)) {
          const Mask open = (arc.symbols & symbols[arc.word]) != 0 ? 1 : 0;
          to[arc.target / mask_bits] |= open << arc.target % mask_bits;
        }
      }
    }
  }

  void retreat(const Mask* from, const Mask* symbols, const Mask* to, Mask* useful_states,
               Mask* useful_symbols) const {
    std::fill_n(useful_symbols, symbol_words_, 0);
    for (Index word = 0; word < state_words_; ++word) {
      Mask states = 0;
      for (const int bit : Bits{from[word]}) {
        Mask leaves = 0;
        for (const Arc& arc : arcs_of(word * mask_bits + bit)) {
          const Mask arrives = -(to[arc.target / mask_bits] >> arc.target % mask_bits & 1);
          const Mask used = arc.symbols & symbols[arc.word] & arrives;
          useful_symbols[arc.word] |= used;
          leaves |= used;
        }
        states |= Mask{leaves != 0} << bit;
      }
      useful_states[word] = states;
    }
  }

 private:
  struct Arc {
    Mask symbols;
    Index word;  ///< Of the symbols.
    Index target;
  };

  std::span<const Arc> arcs_of(Index state) const {
    return {arcs_.data() + starts_[state], arcs_.data() + starts_[state + 1]};
  }

  Index state_words_;
  Index symbol_words_;
  std::vector<Index> starts_;  ///< By state.
  std::vector<Arc> arcs_;
};

}  // namespace viewc::globals
