#pragma once

namespace steelpost::fb {
struct Stock;
}

namespace steelpost::sim {

// The share of a curvature that a round bar keeps when the load comes off.
double share_kept(const fb::Stock& bar, double curvature);

}  // namespace steelpost::sim
