# cmake -DFOLDER=generated -P defer_antlr_tables.cmake
#
# Code from ANTLR before 4.10 unpacks its tables before main() begins, which slows even a run that
# only loads a compiled grammar. This puts that work off until the class is first constructed.
file(GLOB files ${FOLDER}/*.cpp)
if(NOT files)
  message(FATAL_ERROR "ANTLR has written no code in ${FOLDER}.")
endif()
foreach(file IN LISTS files)
  file(READ ${file} code)
  string(REGEX REPLACE "\n[A-Za-z0-9_]+::Initializer [A-Za-z0-9_]+::_init;" "\n" without "${code}")
  string(REPLACE "  _interpreter = new " "  static const Initializer tables;\n  _interpreter = new "
         deferred "${without}")
  if(without STREQUAL code OR deferred STREQUAL without)
    message(FATAL_ERROR "${file} does not set up its tables as ANTLR 4.7 to 4.9 do, so it cannot "
                        "be patched. If it is left from another grammar, delete it.")
  endif()
  file(WRITE ${file} "${deferred}")
endforeach()
