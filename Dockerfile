# One image for `serve` and `worker`. See docs/cluster.md.
FROM node:22-bookworm-slim AS build
WORKDIR /opt/truescale
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /opt/truescale
COPY --from=build /opt/truescale/node_modules node_modules
COPY --from=build /opt/truescale/dist dist
COPY package.json LICENSE ./
COPY data data
COPY starter starter
COPY templates templates
# A new volume takes the owner of this folder.
RUN install -d -o node -g node /data

# A worker has its health on the port where the service has it, so one check fits both.
ENV NODE_ENV=production \
    TRUESCALE_HOST=0.0.0.0 \
    TRUESCALE_PORT=8080 \
    TRUESCALE_MONITOR_PORT=8080 \
    TRUESCALE_DATA=/data
USER node
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=20s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.TRUESCALE_PORT}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/opt/truescale/dist/cli/main.js"]
CMD ["serve"]
