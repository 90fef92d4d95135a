#pragma once

#include "sim/model.hpp"

namespace steelpost::sim {

std::unique_ptr<Model> make_bar_bender(Wiring& wiring);

}  // namespace steelpost::sim
