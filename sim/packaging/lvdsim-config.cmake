# Gives the targets lvdsim::lvdsim, the shared library, and lvdsim::static.
include("${CMAKE_CURRENT_LIST_DIR}/lvdsim-targets.cmake")
