#pragma once

#include "drivers/mesh_welder/wiring.hpp"

namespace steelpost::drivers::welder {

// The runs that make all the pieces of one mesh.
void write_lot(const Lot& lot, const Settings& settings, const Wiring& wiring, JobWriter& job);

}  // namespace steelpost::drivers::welder
