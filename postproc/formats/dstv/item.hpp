#pragma once

#include "postproc/formats/dstv/document.hpp"
#include "postproc/formats/formats.hpp"

// What NC and XNC share on the way from a document to the order.
namespace steelpost::postproc::dstv {

// False, with a finding, for a file past the limit.
bool check_bytes(const SourceText& source, Order& order);
void refuse_file(const SyntaxError& error, const SourceText& source, Order& order);
void refuse_part(const SyntaxError& error, Remarks& remarks, Order& order);

// Without its shape.
Item item_of(const Header& header, const std::string& source);
void add_item(const Reading& reading, const SourceText& source, Order& order);

}  // namespace steelpost::postproc::dstv
