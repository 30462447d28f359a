# Writes <table>.c: the given files as an array of lvds_embedded_file, each named without its
# last extension.
function(embed_files table)
  set(arrays "")
  set(rows "")
  set(index 0)
  foreach(path IN LISTS ARGN)
    get_filename_component(name "${path}" NAME_WLE)
    file(READ "${path}" hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}0};\n")
    string(APPEND rows "{\"${name}\", file${index}}, ")
    math(EXPR index "${index} + 1")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  file(CONFIGURE OUTPUT "${table}.c" @ONLY CONTENT
    "#include \"core/embedded.h\"\n${arrays}const lvds_embedded_file ${table}[] = {${rows}{0, 0}};\n")
endfunction()
