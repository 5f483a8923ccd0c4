# An image that holds nothing but the shells and their utilities:
#   docker build -t oils . && docker run --rm oils ysh -c 'echo $[6 * 7]'
FROM node:20-bookworm AS build
WORKDIR /src
COPY . .
RUN node build.mjs && build/make-root /image

FROM scratch
COPY --from=build /image /
ENV PATH=/usr/local/bin:/usr/bin:/bin
CMD ["osh"]
