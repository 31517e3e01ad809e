#include "runtime/search/search.hpp"

#include "runtime/search/checkpoint.hpp"
#include "runtime/search/cluster.hpp"
#include "runtime/search/ranks.hpp"
#include "runtime/search/threads.hpp"

namespace viewc {

SearchResult search(const Problem& problem, const SearchOptions& options,
                    const SearchCallbacks& callbacks) {
  if (options.cluster != nullptr && options.cluster->size() > 1) {
    return options.cluster->rank() == 0 ? coordinate_ranks(problem, options, callbacks)
                                        : work_as_rank(problem, options);
  }
  SearchState state = load_checkpoint(problem, options.checkpoint);
  const Policy policy(problem, options, state.harvest.remembering);
  return search_with_threads(policy, callbacks, std::move(state));
}

}  // namespace viewc
