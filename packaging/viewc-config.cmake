# Gives viewc::viewc (the C++ and C interfaces), viewc::runtime (views and search alone) and
# viewc::program.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/viewc-targets.cmake)
