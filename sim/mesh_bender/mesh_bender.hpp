#pragma once

#include "sim/model.hpp"

namespace steelpost::sim {

std::unique_ptr<Model> make_mesh_bender(Wiring& wiring);

}  // namespace steelpost::sim
