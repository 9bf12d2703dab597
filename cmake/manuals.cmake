# Man pages, made from the programs' own help so that the two cannot differ.
find_program(FFDDM_HELP2MAN help2man)
if(NOT FFDDM_HELP2MAN)
  message(WARNING "There is no help2man, so no man pages will be installed.")
  return()
endif()

# `page` is the program's name, or that with a hyphen and the subcommand that follows.
function(add_manual page program summary)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${page}.1)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_manual.cmake)
  set(ending ${PROJECT_SOURCE_DIR}/tools/cli/program/manual.h2m)
  add_custom_command(OUTPUT ${file} DEPENDS ${program} ${script} ${ending}
    COMMAND ${CMAKE_COMMAND} -DHELP2MAN=${FFDDM_HELP2MAN} -DPROGRAM=$<TARGET_FILE:${program}>
      -DSUBCOMMAND=${ARGN} -DSUMMARY=${summary} -DENDING=${ending} -DVERSION=${PROJECT_VERSION}
      -DOUTPUT=${file} -P ${script}
    VERBATIM)
  target_sources(ffddm_programs PRIVATE ${file})
  install(FILES ${file} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endfunction()

add_manual(ffddm-parse ffddm-parse "parse sentences with a unification grammar")
add_manual(ffddmc ffddmc "compile, check and test unification grammars")
add_manual(ffddmc-compile ffddmc "compile a grammar to LCGR" compile)
add_manual(ffddmc-import ffddmc "write an NLTK or PATR-II grammar as FF-DDM" import)
add_manual(ffddmc-check ffddmc "report a grammar's errors and likely mistakes" check)
add_manual(ffddmc-test ffddmc "check the counts of the sentences in suites" test)
add_manual(ffddmc-generate ffddmc "list a grammar's sentences" generate)
add_manual(ffddmc-paradigm ffddmc "list the forms that lexical rules give a stem" paradigm)
add_manual(ffddmc-train ffddmc "fit a model that ranks a grammar's parses" train)
add_manual(ffddmc-query ffddmc "put goals to a grammar or a cu-Prolog program" query)
add_manual(ffddmc-lsp ffddmc "serve an editor by the Language Server Protocol" lsp)
