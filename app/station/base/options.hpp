#pragma once

#include <string>
#include <vector>

#include "optimise/effort.hpp"

namespace steelpost::station {

// The flags of `steelpost serve`.
struct Options {
  std::string data;
  std::string listen = "127.0.0.1:8470";
  std::string plant;
  std::string stock;
  optimise::Effort effort = optimise::Effort::normal;
  std::string code_page;

  double speed = 1;  // of simulated machines; 0 for as fast as they can
  bool is_auto = false;
  bool allows_mixed = false;  // simulated and linked machines in one plant
  int settle_ms = 1000;       // for how long a file in a watched folder must stay the same

  std::string tls_certificate;
  std::string tls_key;
  std::vector<std::string> hosts;  // its names, besides its addresses and this computer's name
  int most_upload_mb = 64;
  int most_calls_per_s = 500;  // from one address
  int token_s = 12 * 3600;
  int reserve_mb = 200;  // of the disk, for work that is already taken
};

}  // namespace steelpost::station
