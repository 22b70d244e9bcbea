# Uses an installed bezkit. Point CMAKE_PREFIX_PATH at its prefix.
cmake_minimum_required(VERSION 3.20)
project(uses_installed_bezkit C CXX)

find_package(bezkit 0.1 REQUIRED)

add_executable(app ../reduce.c)
target_link_libraries(app PRIVATE bezkit::bezkit)

add_executable(convert ../convert.c)
target_link_libraries(convert PRIVATE bezkit::bezkit)

# The prebuilt archive for Windows has no static library for Visual Studio.
if(TARGET bezkit::static)
  add_executable(static_app ../reduce.cpp)
  target_compile_features(static_app PRIVATE cxx_std_17)
  target_link_libraries(static_app PRIVATE bezkit::static)
endif()
