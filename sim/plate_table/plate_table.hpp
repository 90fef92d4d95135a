#pragma once

#include "sim/model.hpp"

namespace steelpost::sim {

std::unique_ptr<Model> make_plate_table(Wiring& wiring);

}  // namespace steelpost::sim
