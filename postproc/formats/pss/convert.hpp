#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::pss {

struct NamedText {
  std::string name;  // of a file, safe on any system and unique in any case
  std::string text;
};

// An NC file for each part of a model, and an XAS file for each assembly. Read from one folder, they order what the
// model does. An item with an error is left out.
std::vector<NamedText> convert_model(const std::string& name, std::string bytes, const ReadSettings& settings,
                                     Order& order);

}  // namespace steelpost::postproc::pss
