# An image that holds nothing but the shell:
#   docker build -t oils . && docker run --rm oils ysh -c 'echo $[6 * 7]'
FROM node:20-bookworm AS build
WORKDIR /src
COPY . .
RUN node build.mjs && dist/oils-for-unix install --prefix /image

FROM scratch
COPY --from=build /image/bin /bin
ENV PATH=/bin
CMD ["osh"]
