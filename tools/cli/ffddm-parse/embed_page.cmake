# Writes OUTPUT, a C++ file that holds FOLDER/page.html with its style sheets and scripts inside it.
# The scripts are modules; they become one, in the order of their tags, without their imports.
file(READ ${FOLDER}/page.html page)

string(REGEX MATCHALL "<link rel=\"stylesheet\" href=\"[a-z_]+\\.css\">" tags "${page}")
foreach(tag IN LISTS tags)
  string(REGEX MATCH "[a-z_]+\\.css" name "${tag}")
  file(READ ${FOLDER}/${name} style)
  string(REPLACE "${tag}" "<style>\n${style}</style>" page "${page}")
endforeach()

string(REGEX MATCHALL "<script type=\"module\" src=\"[a-z_]+\\.js\"></script>" tags "${page}")
set(script "")
foreach(tag IN LISTS tags)
  string(REGEX MATCH "[a-z_]+\\.js" name "${tag}")
  file(READ ${FOLDER}/${name} module)
  string(APPEND script "\n${module}")
endforeach()
string(REGEX REPLACE "\nimport [^;]*;" "" script "${script}")
string(REPLACE "\nexport " "\n" script "${script}")
list(POP_BACK tags last)
foreach(tag IN LISTS tags)
  string(REPLACE "  ${tag}\n" "" page "${page}")
endforeach()
string(REPLACE "${last}" "<script type=\"module\">${script}</script>" page "${page}")

string(FIND "${page}" "</body>" middle REVERSE)
string(SUBSTRING "${page}" 0 ${middle} opening)
string(SUBSTRING "${page}" ${middle} -1 closing)
file(WRITE ${OUTPUT} "#include \"tools/cli/ffddm-parse/page.hpp\"

std::string_view ffddm::page_opening() { return R\"page(${opening})page\"; }

std::string_view ffddm::page_closing() { return R\"page(${closing})page\"; }
")
