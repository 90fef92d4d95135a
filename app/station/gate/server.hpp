#pragma once

#include "app/station/gate/gate.hpp"

namespace steelpost::station {

// HTTP and TLS. It is the one source that includes the library.
class Server {
 public:
  // Takes the address. Refuses one that is in use, and a certificate that does not fit its key.
  Server(Site& site, Address address);
  ~Server();

  // With the port that it has got.
  [[nodiscard]] const Address& address() const;
  // Answers on threads of its own until `stop`.
  void start(Gate& gate);
  void stop();

 private:
  class Http;
  std::unique_ptr<Http> http_;
};

}  // namespace steelpost::station
