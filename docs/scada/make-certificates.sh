#!/bin/sh
# Makes a plant's own certificate authority, and a broker certificate that it signs.
# Run again, it keeps the authority and renews the broker's certificate, so no client needs a new file.
set -eu

if [ $# -lt 2 ]; then
  echo "usage: $0 FOLDER HOST..." >&2
  echo "Give every name and address that clients will use as broker.host." >&2
  exit 2
fi

umask 077
mkdir -p "$1"
cd "$1"
shift

names=
for host in "$@"; do
  case $host in
    *:*) kind=IP ;;
    *[!0-9.]*) kind=DNS ;;
    *) kind=IP ;;
  esac
  names="${names:+$names,}$kind:$host"
done

if [ ! -e ca.crt ]; then
  openssl req -x509 -newkey rsa:2048 -nodes -days 7300 -subj "/CN=Basepoint plant authority" \
    -addext "keyUsage=critical,keyCertSign,cRLSign" -keyout ca.key -out ca.crt
fi

# The files in use are replaced only once the new ones are whole.
trap 'rm -f new.key new.csr new.ext new.crt' EXIT
printf 'subjectAltName=%s\nextendedKeyUsage=serverAuth\nauthorityKeyIdentifier=keyid\n' "$names" > new.ext
openssl req -new -newkey rsa:2048 -nodes -subj "/CN=$1" -keyout new.key -out new.csr
openssl x509 -req -in new.csr -CA ca.crt -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" -days 825 -extfile new.ext -out new.crt
mv new.key broker.key
mv new.crt broker.crt
chmod 644 ca.crt broker.crt
