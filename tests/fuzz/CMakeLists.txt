# Each fuzz_NAME.c is the libFuzzer target NAME; run.sh builds and runs them.
add_library(lvdsim_fuzz STATIC support.c)
target_link_libraries(lvdsim_fuzz PUBLIC lvdsim_static)

file(GLOB targets CONFIGURE_DEPENDS fuzz_*.c)
foreach(path IN LISTS targets)
  get_filename_component(target "${path}" NAME_WE)
  add_executable(${target} "${path}")
  target_link_libraries(${target} PRIVATE lvdsim_fuzz)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
endforeach()
