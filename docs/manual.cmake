# The target `manual`: the pages of this folder as a site, in <build>/manual/html. It is no part of an ordinary
# build, and is installed if it has been built.
set(DISCWAVE_SPHINX sphinx-build CACHE STRING "The command that builds the manual, with any options, as a list")
set(manual "${PROJECT_BINARY_DIR}/manual")

# From nothing each time, since the references depend on sources that Sphinx does not watch. A site that drew a
# warning does not get the name under which it would be installed.
add_custom_target(manual
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${manual}"
  COMMAND ${DISCWAVE_SPHINX} -q -W --keep-going -c site -d "${manual}/doctrees" . "${manual}/draft"
  COMMAND "${CMAKE_COMMAND}" -E rename "${manual}/draft" "${manual}/html"
  WORKING_DIRECTORY "${CMAKE_CURRENT_LIST_DIR}" COMMENT "Building the manual" VERBATIM)

install(DIRECTORY "${manual}/html" DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL PATTERN .buildinfo EXCLUDE)
install(DIRECTORY "${CMAKE_CURRENT_LIST_DIR}" DESTINATION "${CMAKE_INSTALL_DOCDIR}"
        FILES_MATCHING PATTERN "*.md" PATTERN "*.png" PATTERN example.py PATTERN site EXCLUDE)
