cmake_minimum_required(VERSION 3.20)
project(bezkit_occt CXX)

find_package(bezkit 0.1 REQUIRED)
# Debian's CMake package of Open CASCADE wants all its modules installed, so the few parts are looked up alone.
find_path(OCCT_HEADERS Geom_BSplineCurve.hxx PATH_SUFFIXES opencascade REQUIRED)

add_executable(approximate main.cpp)
target_compile_features(approximate PRIVATE cxx_std_17)
target_include_directories(approximate SYSTEM PRIVATE ${OCCT_HEADERS})
target_link_libraries(approximate PRIVATE bezkit::bezkit)
foreach(toolkit TKGeomBase TKG3d TKMath TKernel)
    find_library(OCCT_${toolkit} ${toolkit} REQUIRED)
    target_link_libraries(approximate PRIVATE ${OCCT_${toolkit}})
endforeach()
