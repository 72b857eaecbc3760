# Another project that builds TOPP tools on an installed Mixtura: its own, or one for each file of SOURCES.
cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES C CXX)

find_package(Mixtura 1.0 REQUIRED)
if(NOT SOURCES)
  add_executable(FormulaMass formula_mass.cpp)
  target_link_libraries(FormulaMass PRIVATE Mixtura::openms)
endif()
foreach(source ${SOURCES})
  get_filename_component(tool ${source} NAME_WE)
  add_executable(${tool} ${source})
  target_link_libraries(${tool} PRIVATE Mixtura::openms)
endforeach()
