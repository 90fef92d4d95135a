#pragma once

#include "postproc/formats/formats.hpp"

// Unitechnik 6.0 is read by way of PXML, which was made to hold it (PXML 1.5). So twins cannot drift apart.
namespace steelpost::postproc::unitechnik {

// `head` is the start of a text, in capitals.
bool recognises(std::string_view head);
void read(SourceText& source, Order& order);

struct Translation {
  // One item, as far as the translation knows it. With an error among its remarks, it is not in the PXML.
  struct Entry {
    Item item;
    Remarks remarks;
  };

  std::string pxml;  // each element stands on the line of the text that it comes from
  std::vector<Entry> entries;
};

// Nothing, with a finding, where the file as a whole cannot be read.
std::optional<Translation> translate(const SourceText& source, Order& order);

}  // namespace steelpost::postproc::unitechnik
