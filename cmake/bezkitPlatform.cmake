# What the current project is compiled for. Both bezkit's build and the installed package need to know.

# Sets `result` to the processors, by the names that Rust has for them. Only on macOS can there be several.
function(_bezkit_processors result)
  # CMAKE_SYSTEM_PROCESSOR comes last, since it is that of the build machine unless a toolchain file sets it.
  set(sources CMAKE_C_COMPILER_ARCHITECTURE_ID CMAKE_CXX_COMPILER_ARCHITECTURE_ID CMAKE_LIBRARY_ARCHITECTURE
              CMAKE_SYSTEM_PROCESSOR)
  if(APPLE)
    list(PREPEND sources CMAKE_OSX_ARCHITECTURES)
  endif()
  foreach(source ${sources})
    string(TOLOWER "${${source}}" processors)
    if(processors)
      break()
    endif()
  endforeach()
  list(TRANSFORM processors REPLACE "-.*" "")
  list(TRANSFORM processors REPLACE "^(amd64|x64)$" x86_64)
  list(TRANSFORM processors REPLACE "^(x86|i[345]86)$" i686)
  list(TRANSFORM processors REPLACE "^arm64$" aarch64)
  set(${result} "${processors}" PARENT_SCOPE)
endfunction()

# Sets `result` to why a library for this `system` and these `processors` is of no use to the project, or to nothing.
# Only the names that are certain to exclude each other count, so an unusual toolchain is never refused.
function(_bezkit_misfit system processors result)
  _bezkit_processors(wanted)
  set(systems "^(Linux|Windows|Darwin)$")
  set(known "^(x86_64|aarch64|i686)$")
  set(fits TRUE)
  if(system MATCHES "${systems}" AND CMAKE_SYSTEM_NAME MATCHES "${systems}" AND NOT system STREQUAL CMAKE_SYSTEM_NAME)
    set(fits FALSE)
  endif()
  list(FILTER processors INCLUDE REGEX "${known}")
  foreach(processor ${wanted})
    list(FIND processors ${processor} index)
    if(processors AND processor MATCHES "${known}" AND index EQUAL -1)
      set(fits FALSE)
    endif()
  endforeach()
  set(${result} "" PARENT_SCOPE)
  if(NOT fits)
    list(JOIN processors " and " processors)
    list(JOIN wanted " and " wanted)
    set(${result} "This bezkit is for ${system} on ${processors}, but the project is for ${CMAKE_SYSTEM_NAME} on ${wanted}."
        PARENT_SCOPE)
  endif()
endfunction()
