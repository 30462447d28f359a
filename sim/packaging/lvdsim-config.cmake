# Gives the targets lvdsim::lvdsim, the shared library, and lvdsim::static.

# Where /lib links to /usr/lib, CMake may come here by way of /lib, which has no include/ beside it.
get_filename_component(_lvdsim_folder "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
include("${_lvdsim_folder}/lvdsim-targets.cmake")
unset(_lvdsim_folder)
