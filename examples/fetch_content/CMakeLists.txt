# Builds bezkit as a part of another project. Set BEZKIT_URL to its git repository.
cmake_minimum_required(VERSION 3.20)
project(fetches_bezkit C)

include(FetchContent)
FetchContent_Declare(bezkit GIT_REPOSITORY ${BEZKIT_URL} GIT_TAG main)
FetchContent_MakeAvailable(bezkit)

add_executable(app ../reduce.c)
target_link_libraries(app PRIVATE bezkit::bezkit)
