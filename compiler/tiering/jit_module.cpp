#include "compiler/tiering/jit_module.hpp"

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <utility>
#include <vector>

#include "compiler/cache/build_facts.hpp"
#include "compiler/cache/files.hpp"
#include "compiler/jit/protocol.hpp"
#include "viewc/errors.hpp"

namespace viewc {
namespace {

constexpr const char* jit_module_file = "viewc-jit.so";

/// The folder of the program or shared library that holds this code.
std::string folder_of_own_binary() {
  Dl_info symbol = {};
  void* library = nullptr;
  dladdr1(&build_facts, &symbol, &library, RTLD_DL_LINKMAP);
  const char* name = library == nullptr ? "" : static_cast<const link_map*>(library)->l_name;
  char path[PATH_MAX];
  if (realpath(*name == '\0' ? "/proc/self/exe" : name, path) == nullptr) return "";
  const std::string_view file = path;
  return std::string(file.substr(0, file.rfind('/')));
}

/// A guessed place may be one such as /tmp, where anybody could have put the file. It is trusted if
/// it is the user's own, root's, or from whoever owns the running program.
bool is_trusted_module(const std::string& path) {
  struct stat module = {};
  struct stat program = {};
  if (stat(path.c_str(), &module) != 0 || (module.st_mode & S_IWOTH) != 0) return false;
  return module.st_uid == geteuid() || module.st_uid == 0 ||
         (stat("/proc/self/exe", &program) == 0 && module.st_uid == program.st_uid);
}

std::vector<std::string> jit_module_candidates() {
  const char* chosen = secure_getenv("VIEWC_JIT_MODULE");
  if (chosen != nullptr && *chosen != '\0') return {chosen};
  std::vector<std::string> candidates;
  const auto consider = [&](std::string_view folder) {
    std::string path = std::string(folder) + "/viewc/" + jit_module_file;
    if (is_trusted_module(path)) candidates.push_back(std::move(path));
  };
  const std::string own = folder_of_own_binary();
  consider(own + "/../lib");
  consider(own + "/../" + std::string(build_facts.library_folder));
  consider(own);
  candidates.emplace_back(jit_module_file);  // Along the program's run path.
  consider(build_facts.build_folder);
  consider(build_facts.install_folder);
  return candidates;
}

/// The module stays loaded, since LLVM cannot be unloaded safely.
JitEntry load_jit_module() {
  std::string cause;
  for (const std::string& path : jit_module_candidates()) {
    void* const module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* const entry = module == nullptr ? nullptr : dlsym(module, jit_entry_name);
    if (entry != nullptr) return reinterpret_cast<JitEntry>(entry);
    const char* const error = dlerror();
    if (cause.empty() && error != nullptr) cause = error;
  }
  throw SystemError("cannot load viewc's LLVM module (" + cause + ")");
}

}  // namespace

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
  load_jit_module()(request, reply);
  if (!reply.error.empty()) throw SystemError("cannot compile the model (" + reply.error + ")");
  return std::move(reply.image);
}

}  // namespace viewc
