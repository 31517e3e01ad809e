#pragma once

#include "compiler/api/call.hpp"

namespace viewc::api {

Explanation explain_model(Call& call, const Model& model);

}  // namespace viewc::api
