#pragma once

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/document.hpp"

namespace steelpost::postproc::dstv {

// An exporter writes "-" for an empty field.
inline std::string text_or_empty(const std::string& field) { return field == "-" ? std::string() : field; }

// The part as its header and PR give it, with bare walls. Without walls, and with an error, where that is no section.
drivers::Part bare_part(const Document& document, drivers::Remarks& remarks);

// A wall between the header's two cuts.
drivers::Contour outline_by_header(const drivers::Part& part, Face wall);

// The contours hold; this says where the header's size, or a plate's mitre, differs from them.
void compare_with_header(drivers::Part& part, drivers::Remarks& remarks);

}  // namespace steelpost::postproc::dstv
