#!/bin/sh
# Makes the keys, passwords and first bundle of this example, in local/. Its arguments are the ids of the trucks.
set -eu
cd "$(dirname "$0")"
if [ -e local ]; then
  echo "local/ exists already: remove it to start again with new keys" >&2
  exit 1
fi
command -v geosapl >/dev/null || geosapl() { node ../../dist/cli.js "$@"; }

# Started by root, nginx serves these as another user.
umask 022
mkdir local local/bundles local/nginx
umask 077
mkdir local/broker local/passwords

# Stands in for the certificates of your own authority.
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 90 -subj /CN=geosapl-example \
  -addext subjectAltName=IP:127.0.0.1 -keyout local/key.pem -out local/cert.pem
cp local/key.pem local/cert.pem local/broker

for user in pdp "$@"; do
  openssl rand -hex 24 >"local/passwords/$user"
  echo "$user:$(cat "local/passwords/$user")" >>local/broker/passwords
done
mosquitto_passwd -U local/broker/passwords
echo "{ \"mqtt\": { \"username\": \"pdp\", \"password\": \"$(cat local/passwords/pdp)\" } }" >local/secrets.json
# Started by root, Mosquitto changes user before it reads its files.
if [ "$(id -u)" = 0 ]; then chown -R mosquitto local/broker; fi

geosapl generate apikey --id gate --json >local/gate.json
node -p 'require("./local/gate.json").key' >local/gate.key
node -p 'JSON.stringify(require("./local/gate.json").config.auth)' >local/auth.json
rm local/gate.json

geosapl bundle keygen -o local/signing
umask 022
geosapl bundle create -i policies -o local/bundles/site.saplbundle -k local/signing.pem
