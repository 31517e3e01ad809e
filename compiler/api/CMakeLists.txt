file(CONFIGURE OUTPUT version.cpp CONTENT [[
#include "viewc/solver.hpp"

std::string_view viewc::v1::version() { return "@PROJECT_VERSION@"; }
]] @ONLY)
target_sources(viewc_compiler PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
