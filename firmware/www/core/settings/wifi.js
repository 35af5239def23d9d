// Which WiFi settings go to the stick.

/**
 * The stick takes what is left out from what it has stored.
 * @param {Values} stored
 * @param {Values} tried what is on trial, or has failed
 * @param {Values} typed
 */
export function toTry(stored, tried, typed) {
  const network = { ...tried, ...typed };
  network.wifi_ssid ??= stored.wifi_ssid;
  const home = network.wifi_ssid === stored.wifi_ssid;
  // Another network never gets the password of the present one, nor the other way round.
  if (!home) network.wifi_password ??= "";
  else if (
    (tried.wifi_ssid ?? stored.wifi_ssid) !== stored.wifi_ssid &&
    !("wifi_password" in typed)
  ) {
    delete network.wifi_password;
  }
  return network;
}
