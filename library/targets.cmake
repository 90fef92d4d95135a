# Defines steelpost::NAME, which links the libraries that follow, but takes none of their flags or headers.
function(steelpost_offer name include_folder)
  add_library(steelpost::${name} INTERFACE IMPORTED GLOBAL)
  list(TRANSFORM ARGN REPLACE ".+" "$<LINK_ONLY:\\0>" OUTPUT_VARIABLE libraries)
  set_target_properties(steelpost::${name} PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${include_folder}"
    INTERFACE_COMPILE_FEATURES cxx_std_20
    # The linker may keep the program's copy of an inline function, which must round as ours does.
    INTERFACE_COMPILE_OPTIONS $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>
    INTERFACE_LINK_LIBRARIES "${libraries}")
endfunction()
