cmake_minimum_required(VERSION 3.18)
project(lvdsim VERSION 1.0.0 DESCRIPTION "A software LVDS display link" LANGUAGES C)

option(LVDSIM_TESTS "Build the tests, with warnings as errors" OFF)
option(LVDSIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-adds round differently, and the bytes out must not depend on the processor.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -ffp-contract=off -fno-math-errno
  -fno-trapping-math)
add_compile_definitions(_GNU_SOURCE LVDS_VERSION="${PROJECT_VERSION}")
if(LVDSIM_TESTS)
  add_compile_options(-Werror)
endif()
if(LVDSIM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

add_subdirectory(sim)
if(LVDSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
