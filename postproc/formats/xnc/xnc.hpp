#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::dstv {
struct Document;
struct Reading;
}  // namespace steelpost::postproc::dstv

// The XML form of DSTV NC.
namespace steelpost::postproc::xnc {

// `head` is the start of a file, in capitals.
bool recognises(std::string_view head);
// The file's parts. `order` gets a finding for each that does not even have a header.
std::vector<dstv::Reading> parse(const SourceText& source, Order& order);
void read(SourceText& source, Order& order);

// In ASCII, which is also the ISO-8859-1 that the standard asks for.
std::string text_of(const dstv::Document& document);

}  // namespace steelpost::postproc::xnc
