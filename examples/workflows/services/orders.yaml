name: orders
replicas: 3
