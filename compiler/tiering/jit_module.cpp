#include "compiler/tiering/jit_module.hpp"

#include <utility>

#include "compiler/cache/build_facts.hpp"
#include "compiler/jit/protocol.hpp"
#include "compiler/tiering/modules.hpp"
#include "viewc/errors.hpp"

namespace viewc {

NativeImage compile_to_image(std::string source, CodeTarget target,
                             const std::atomic<bool>* abandoned) {
  JitRequest request{.source = std::move(source),
                     .headers = build_facts.templates,
                     .tune_for_host = target.tune_for_host,
                     .abandoned = abandoned};
  for (const std::string_view name : feature_names(target.features)) {
    request.features.push_back(std::string("+").append(name));
  }
  JitReply reply;
  void* const entry = load_module_symbol({.file = "viewc-jit.so",
                                          .variable = "VIEWC_JIT_MODULE",
                                          .symbol = jit_entry_name,
                                          .title = "LLVM module"});
  reinterpret_cast<JitEntry>(entry)(request, reply);
  if (!reply.error.empty()) throw SystemError("cannot compile the model (" + reply.error + ")");
  return std::move(reply.image);
}

}  // namespace viewc
