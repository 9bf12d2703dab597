# cmake -DFILES=A.cpp;B.cpp -P defer_antlr_tables.cmake
#
# Code from ANTLR before 4.10 unpacks its tables before main() begins, which slows even a run that
# only loads a compiled grammar. This puts that work off until the class is first constructed.
foreach(file IN LISTS FILES)
  file(READ ${file} code)
  string(REGEX REPLACE "\n[A-Za-z0-9_]+::Initializer [A-Za-z0-9_]+::_init;" "\n" deferred "${code}")
  if(NOT deferred STREQUAL code)
    string(REPLACE "  _interpreter = new " "  static const Initializer tables;\n  _interpreter = new "
           deferred "${deferred}")
    file(WRITE ${file} "${deferred}")
  endif()
endforeach()
