# geosapl server. docs/deployment.md says how to run it, and what of this file was tried.
FROM node:24-slim AS build
WORKDIR /src
COPY . .
RUN npm run setup
# What runs is what the lock file names, without the tools that built it.
RUN rm -rf node_modules packages \
  && npm exec --yes -- "$(node -p 'require("./package.json").packageManager')" \
    install --prod --frozen-lockfile --ignore-scripts

FROM node:24-slim
COPY --from=build /src/package.json /src/LICENSE /opt/geosapl/
COPY --from=build /src/node_modules /opt/geosapl/node_modules
COPY --from=build /src/dist /opt/geosapl/dist
RUN ln -s /opt/geosapl/dist/cli.js /usr/local/bin/geosapl

# The image's user `node`, by number, which is how Kubernetes can tell that it is not root.
USER 1000:1000
# These override a configuration file, so the health check always knows the port.
ENV GEOSAPL_HOST=0.0.0.0 GEOSAPL_PORT=8080
EXPOSE 8080
# Plain HTTP: a server that ends TLS itself needs a check of its own.
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.GEOSAPL_PORT}/actuator/health/readiness`).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]
# With no shell in between, SIGTERM reaches the server, which tells its streams and drains.
ENTRYPOINT ["geosapl"]
CMD ["server"]
