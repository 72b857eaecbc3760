find_package(GTest REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

# unit/<folder> tests lib/mixtura/<folder>, as the executable unit_<folder>. unit/compat tests lib/compat.
add_custom_target(unit_tests)
file(GLOB unit_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*/*.cpp)
list(TRANSFORM unit_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  file(GLOB sources unit/${folder}/*.cpp)
  add_executable(unit_${folder} ${sources})
  compile_by_folder(unit_${folder})
  target_include_directories(unit_${folder} PRIVATE unit)
  if(folder STREQUAL compat)
    set(library released_openms)
  elseif(TARGET mixtura_${folder})
    set(library mixtura_${folder})
  else()
    set(library mixtura_core)
  endif()
  target_link_libraries(unit_${folder} PRIVATE ${library} GTest::gtest_main)
  # Optimising the assertions triples the time to compile them.
  target_compile_options(unit_${folder} PRIVATE -O0)
  add_dependencies(unit_tests unit_${folder})
  add_test(NAME unit/${folder} COMMAND unit_${folder} --gtest_brief=1)
  set_tests_properties(unit/${folder} PROPERTIES LABELS unit
                       ENVIRONMENT MIXTURA_DATA_PATH=${PROJECT_BINARY_DIR}/share/mixtura)
endforeach()

# Every test_*.py runs the executables. Debian's Python is preferred because it has Debian's pytest and NumPy.
find_program(MIXTURA_PYTHON python3 HINTS /usr/bin REQUIRED)
set(leak_options LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp:print_suppressions=0)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE "(.*)/test_(.*)\\.py" "\\1/\\2" name ${script})
  get_filename_component(label ${script} DIRECTORY)
  add_test(NAME ${name} COMMAND ${MIXTURA_PYTHON} -B -m pytest -q tests/${script}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77
                       ENVIRONMENT "MIXTURA_BUILD=${PROJECT_BINARY_DIR};${leak_options}")
endforeach()

add_subdirectory(browser)
