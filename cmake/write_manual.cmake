# Runs help2man for manuals.cmake. It would name a subcommand's page after the program.
cmake_path(GET OUTPUT STEM page)
cmake_path(GET PROGRAM FILENAME name)
execute_process(
  COMMAND ${HELP2MAN} --no-info --name=${SUMMARY} "--help-option=${SUBCOMMAND} --help"
    --version-string=${VERSION} "--source=ffddm ${VERSION}" --include=${ENDING} ${PROGRAM}
  OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
string(TOUPPER ${page} title)
string(REGEX REPLACE "\n\\.TH [^ ]+" "\n.TH ${title}" text "${text}")
string(REPLACE "\n.SH NAME\n${name} " "\n.SH NAME\n${page} " text "${text}")
file(WRITE ${OUTPUT} "${text}")
