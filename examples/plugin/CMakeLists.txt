# A converter that knows nothing of bezkit, and a plugin that gives it degree reduction.
cmake_minimum_required(VERSION 3.20)
project(converter C)

find_package(bezkit 0.1 REQUIRED)

add_executable(host host.c)
target_link_libraries(host PRIVATE ${CMAKE_DL_LIBS})

add_library(reduce_plugin MODULE plugin.c)
target_link_libraries(reduce_plugin PRIVATE bezkit::bezkit)
