# A project of its own, which uses an installed lvdsim.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C)
find_package(lvdsim 1.0 REQUIRED)

add_executable(with_shared consumer.c)
target_link_libraries(with_shared PRIVATE lvdsim::lvdsim)

add_executable(with_static consumer.c)
target_link_libraries(with_static PRIVATE lvdsim::static)
