# One image for both servers. Build it from the repository's root: docker build -f docker/Dockerfile .
FROM node:26-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:26-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o node -g node /setup/validation-service /setup/decorator /data
USER node

# The servers write nothing but /data, so the rest can be read-only.
ENV NODE_ENV=production HEALTH_URL=http://127.0.0.1:8080/health/ready
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "--eval", "fetch(process.env.HEALTH_URL).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["--help"]
