class Account:
    def __init__(self, owner):
        self.owner = owner
        self.balance = 100
        self.history = []

    def deposit(self, amount):
        self.balance += amount
        self.history.append(amount)

    def covers(self, amount):
        return self.balance >= amount


accounts = [Account(f"owner {i}") for i in range(200)]
refused = 0
for step in range(400000):
    payer = accounts[step * 7 % 200]
    payee = accounts[step * step % 199]
    amount = step % 90
    if payer.covers(amount):
        payer.deposit(-amount)
        payee.deposit(amount)
    else:
        refused += 1
print(refused, accounts[4].balance, len(accounts[4].history))
