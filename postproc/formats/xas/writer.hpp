#pragma once

#include <functional>
#include <string>

#include "drivers/shapes/assembly.hpp"
#include "postproc/order/order.hpp"

namespace steelpost::postproc::xas {

// The name of a member's NC file, which is to lie beside the XAS file.
using FileNamer = std::function<std::string(const drivers::Member&)>;

// The XAS file of an item that holds an Assembly. Its id is the name, its order the job and its count the quantity.
std::string text_of(const Item& item, const FileNamer& file_of);

}  // namespace steelpost::postproc::xas
