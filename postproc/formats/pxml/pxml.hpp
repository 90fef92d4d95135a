#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::pxml {

void read(SourceText& source, Order& order);

}  // namespace steelpost::postproc::pxml
