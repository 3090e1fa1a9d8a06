# deploy/smoke.sh builds this image and tries it.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/install-packages.sh deploy/packages.txt deploy/
RUN deploy/install-packages.sh build
COPY . .
# None compiles in half the time, but is not optimised.
ARG CMAKE_BUILD_TYPE=Release
RUN cmake -S . -B build -G Ninja -DCMAKE_UNITY_BUILD=ON \
      -DPRIMEAP_BUILD_TESTS=OFF -DPRIMEAP_BUILD_BENCHMARKS=OFF \
 && ninja -C build -j "$(nproc)" primeap primeap-server \
 && strip build/bin/primeap build/bin/primeap-server

FROM ${BASE}
COPY deploy/install-packages.sh deploy/packages.txt /tmp/deploy/
RUN /tmp/deploy/install-packages.sh runtime \
 && apt-get clean && rm -rf /tmp/deploy /var/lib/apt/lists/*
COPY --from=build /src/build/bin/primeap /src/build/bin/primeap-server /usr/local/bin/
USER 65532:65532
ENV PRIMEAP_LISTEN=0.0.0.0:50051
EXPOSE 50051
# With TLS, set PRIMEAP_HEALTH_LISTEN: that port stays plaintext.
HEALTHCHECK --interval=10s --timeout=6s --start-period=5s \
  CMD primeap health --target "${PRIMEAP_HEALTH_LISTEN:-$PRIMEAP_LISTEN}"
ENTRYPOINT ["primeap-server"]
