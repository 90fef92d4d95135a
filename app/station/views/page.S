// The page's files, which app/web/CMakeLists.txt bundles.
.macro embed name, file
  .global steelpost_\name\()_start, steelpost_\name\()_end
steelpost_\name\()_start:
  .incbin "\file"
steelpost_\name\()_end:
.endm

.section .rodata
embed html, index.html
embed script, page.js
embed style, page.css
embed font, inter-latin-wght-normal.woff2

.section .note.GNU-stack, "", %progbits
